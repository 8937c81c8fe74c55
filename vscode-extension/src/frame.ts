// Runs in the preview's webview. It loads the server's page and keeps it in the editor's theme.

declare function acquireVsCodeApi(): { setState(state: unknown): void };

function theme(): "light" | "dark" {
  return document.body.matches(".vscode-light, .vscode-high-contrast-light") ? "light" : "dark";
}

function load(frame: HTMLIFrameElement): void {
  const address = new URL(frame.dataset.address ?? "");
  address.searchParams.set("theme", theme());
  frame.src = address.href;

  const postTheme = (): void => frame.contentWindow?.postMessage({ theme: theme() }, address.origin);
  frame.addEventListener("load", () => {
    postTheme();
    new MutationObserver(postTheme).observe(document.body, { attributeFilter: ["class"] });
  });
  // VS Code hands this back when it restores the window.
  acquireVsCodeApi().setState(JSON.parse(frame.dataset.subject ?? "{}"));
}

document.querySelectorAll("iframe").forEach(load);
