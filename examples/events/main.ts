// Replays a log that was written in three versions, and prints each event in today's form.
import { createReadStream } from 'node:fs';
import { Mapper } from 'polymapper';
import { Account, AccountEvent } from './model';

// An old key that no upgrade handles is an error, rather than lost data.
const mapper = new Mapper({ undeclared: 'error' });

async function replay(file: string): Promise<void> {
  const account = new Account();
  for await (const event of mapper.readStream(createReadStream(file), AccountEvent)) {
    event.applyTo(account);
    console.log(mapper.toJson(event));
  }
  const balances = [...account.balances].map(([currency, cents]) => `${(cents / 100).toFixed(2)} ${currency}`);
  console.log(`${account.owner} has ${balances.join(' and ')}`);
}

void replay('examples/events/account.jsonl');
