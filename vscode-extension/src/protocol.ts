// The server's workspace commands, which docs/editors.md describes.

/** What the user chose for one document, in place of the server's guesses. */
export interface Override {
  stage: string | null;
  version: string | null;
}

export interface Assumptions {
  shaders: unknown[];
  label: string;
  /** Markdown. */
  explanation: string;
  override: Override;
  stages: { id: string; name: string }[];
  versions: string[];
}

export interface Commands {
  assumptions: { argument: { uri: string }; result: Assumptions | null };
  override: { argument: { uri: string } & Override; result: null };
  reference: { argument: { name: string }; result: { name: string; markdown: string } | null };
  searchReference: { argument: { query: string; limit?: number }; result: { name: string; summary: string }[] };
  preview: { argument: { uri: string; open: false }; result: { url: string } };
}
