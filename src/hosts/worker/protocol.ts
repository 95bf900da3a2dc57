// What the worker is asked, a line of JSON for each task, and what it answers.

export type Task =
  | { task: "restore" | "look-up"; path: string; keys: string[] }
  | { task: "save"; path: string; key: string }
  | { task: "download"; url: string; file: string };

export interface Answer {
  matched?: string;
  saved?: boolean;
  trouble?: string;
  /** The HTTP status of a download that failed. */
  status?: number;
}

/** Starts the line of an answer, among all that the toolkit prints. */
export const ANSWER_MARK = "dist-build answer: ";
