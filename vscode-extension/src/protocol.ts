// The server's workspace commands, which docs/editors.md describes.

/** What the user chose for one document, in place of the server's guesses. */
export interface Override {
  stage: string | null;
  version: string | null;
}

export interface Assumptions {
  label: string;
  /** Markdown. */
  explanation: string;
  override: Override;
  stages: { id: string; name: string }[];
  versions: string[];
}

/** What a preview draws. The position tells the shaders in another language's strings apart. */
export interface Subject {
  uri: string;
  position?: { line: number; character: number };
}

export interface Commands {
  assumptions: { argument: { uri: string }; result: Assumptions | null };
  override: { argument: { uri: string } & Override; result: null };
  reference: { argument: { name: string }; result: { markdown: string } | null };
  searchReference: { argument: { query: string }; result: { name: string; summary: string }[] };
  preview: { argument: Subject & { open: false }; result: { url: string } };
}
