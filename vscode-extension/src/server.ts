// The server's process: starting it, stopping it and calling its commands.

import * as vscode from "vscode";
import { ExecuteCommandRequest, State } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { Client, type OpenPreview } from "./client";
import type { Commands } from "./protocol";
import { openSettings } from "./settings";
import { messageOf, withoutLinks } from "./text";

export type ServerState = "idle" | "starting" | "running" | "stopped";

export class Server {
  #state: ServerState = "idle";
  #client: Client | undefined;
  /** Restarts wait for each other, so that there is never a second server. */
  #restarts: Promise<void> = Promise.resolve();
  readonly #output = vscode.window.createOutputChannel("GLSL Lens");
  readonly #stateChanges = new vscode.EventEmitter<ServerState>();
  readonly onDidChangeState = this.#stateChanges.event;

  constructor(
    private readonly extensionPath: string,
    private readonly openPreview: OpenPreview,
  ) {}

  get state(): ServerState {
    return this.#state;
  }

  /** Starts the server, after stopping the one that runs. It reports a failure itself. */
  restart(): Promise<void> {
    this.#setState("starting");
    this.#restarts = this.#restarts.then(async () => {
      await this.#stop();
      await this.#start();
    });
    return this.#restarts;
  }

  async call<Name extends keyof Commands>(name: Name, argument: Commands[Name]["argument"]): Promise<Commands[Name]["result"]> {
    await (this.#state === "idle" ? this.restart() : this.#restarts);
    if (!this.#client || this.#state === "stopped") {
      throw new Error('The server is not running. Try "GLSL: Restart the Server".');
    }
    const params = { command: `glsl-lens.${name}`, arguments: [argument] };
    return (await this.#client.sendRequest(ExecuteCommandRequest.type, params)) as Commands[Name]["result"];
  }

  async dispose(): Promise<void> {
    await this.#restarts;
    await this.#stop();
    this.#output.dispose();
    this.#stateChanges.dispose();
  }

  async #start(): Promise<void> {
    try {
      const binary = findBinary(this.extensionPath);
      this.#output.appendLine(`Starting ${binary}`);
      const client = new Client(binary, this.#output, this.openPreview);
      this.#client = client;
      // The client also restarts by itself, after a crash.
      client.onDidChangeState(({ newState }) => {
        if (client !== this.#client) return;
        this.#setState(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped");
      });
      await client.start();
    } catch (error) {
      this.#setState("stopped");
      void this.#report(error);
    }
  }

  async #stop(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    // A server that does not answer in time is killed, and one that never started needs no stopping.
    await client?.dispose().catch(() => undefined);
  }

  async #report(error: unknown): Promise<void> {
    const [settings, log] = ["Open Settings", "Show Log"];
    const message = `GLSL Lens cannot start. ${messageOf(error)}`;
    this.#output.appendLine(message);
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), settings, log);
    if (choice === settings) openSettings("serverPath");
    if (choice === log) this.#output.show();
  }

  #setState(state: ServerState): void {
    this.#state = state;
    this.#stateChanges.fire(state);
  }
}
