import initSqlJs, { type Database } from 'sql.js';
import { mapper, WebhookEvent } from './model';

/** Keeps events in an SQLite database in memory, with the outer tag in a column beside the JSON. */
export class EventStore {
  private constructor(readonly database: Database) {}

  static async open(): Promise<EventStore> {
    const database = new (await initSqlJs()).Database();
    database.run('CREATE TABLE event (id INTEGER PRIMARY KEY, tag TEXT NOT NULL, body TEXT NOT NULL)');
    return new EventStore(database);
  }

  /** Returns the id of the new row. */
  add(event: WebhookEvent): number {
    const tag = String(mapper.tagOf(event));
    const body = mapper.toJson(event, WebhookEvent, { tag });
    const [{ values }] = this.database.exec('INSERT INTO event (tag, body) VALUES (?, ?) RETURNING id', [tag, body]);
    return values[0][0] as number;
  }

  find(id: number): WebhookEvent | undefined {
    const [result] = this.database.exec('SELECT tag, body FROM event WHERE id = ?', [id]);
    if (!result) return undefined;
    const [tag, body] = result.values[0] as string[];
    return mapper.fromJson(body, WebhookEvent, { tag });
  }
}
