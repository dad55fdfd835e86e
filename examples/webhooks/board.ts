/** What the events have told us so far. An event changes it through its own `applyTo` method. */
export class Board {
  /** The titles of the open issues, by number. */
  readonly openIssues = new Map<number, string>();
  /** The latest commit of each branch or tag. */
  readonly heads = new Map<string, string>();
}
