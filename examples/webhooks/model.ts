// Events in the shape of GitHub's webhooks. A header names the event, and "action" in the body names its inner kind.
// Keys that no class declares are copied, so they are written back too. Their numbers are doubles, as in JSON.parse.
import { Field, Mapper, Polymorphic, SubType, t } from 'polymapper';
import type { Board } from './board';

/** `keepText` writes each date as it came, with its offset and its microseconds. */
export const mapper = new Mapper({ naming: 'snake_case', dates: t.date({ keepText: true }) });

class Issue {
  /** An id may be too long for a double. */
  @Field(t.bigint({ as: 'number' })) id!: bigint;
  @Field(t.int) number!: number;
  @Field(String) title!: string;
  @Field(Date) createdAt!: Date;
  @Field(t.nullable(Date)) closedAt!: Date | null;
}

class Commit {
  @Field(String) id!: string;
  @Field(Date) timestamp!: Date;
}

/** The outer hierarchy. Its tag is never in the body: each call passes it as the `tag` option. */
@Polymorphic({ onUnknown: () => UnknownEvent })
export abstract class WebhookEvent {
  abstract summary(): string;

  /** Only the events that change the board have this method. */
  applyTo?(board: Board): void;
}

export class UnknownEvent extends WebhookEvent {
  summary(): string {
    return 'An event of an unknown kind';
  }
}

@SubType('push')
export class Push extends WebhookEvent {
  @Field(String) ref!: string;
  @Field(String) after!: string;
  @Field(Boolean) deleted!: boolean;
  @Field([Commit]) commits!: Commit[];

  summary(): string {
    return this.deleted ? `${this.ref} was deleted` : `${this.ref} moved to ${this.after}`;
  }

  override applyTo(board: Board): void {
    if (this.deleted) board.heads.delete(this.ref);
    else board.heads.set(this.ref, this.after);
  }
}

/** A subtype of the outer hierarchy, and the base of an inner one. */
@SubType('issues')
@Polymorphic({ property: 'action', onUnknown: () => UnknownIssueEvent })
export abstract class IssueEvent extends WebhookEvent {
  @Field(String) action!: string;
  @Field(Issue) issue!: Issue;

  summary(): string {
    return `Issue ${this.issue.number} was ${this.action}`;
  }
}

export class UnknownIssueEvent extends IssueEvent {}

@SubType(['opened', 'reopened'])
export class IssueOpened extends IssueEvent {
  override applyTo(board: Board): void {
    board.openIssues.set(this.issue.number, this.issue.title);
  }
}

@SubType('closed')
export class IssueClosed extends IssueEvent {
  override applyTo(board: Board): void {
    board.openIssues.delete(this.issue.number);
  }
}
