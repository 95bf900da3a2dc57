// What the worker is asked, a line of JSON for each task, and what it answers.

export type WorkerTask =
  | { task: "restore"; path: string; keys: string[] }
  | { task: "save"; path: string; key: string }
  | { task: "download"; url: string; file: string };

export interface Answer {
  matched?: string;
  saved?: boolean;
  trouble?: string;
  /** The HTTP status of a download that failed. */
  status?: number;
  /** The server stopped answering. The worker still waits for it, and so can do no other task. */
  isSilent?: boolean;
}

/** Starts the line of an answer, among all that the toolkit prints. */
export const ANSWER_MARK = "dist-build answer: ";
