// Commands in snake case, which dispatch themselves. Two decorators are enough.
import { Mapper, Polymorphic, SubType } from 'polymapper';

@Polymorphic('command')
abstract class Command {
  machineName = '';

  abstract execute(): string;
}

@SubType('start')
export class Start extends Command {
  execute(): string {
    return `starting ${this.machineName}`;
  }
}

@SubType('stop')
export class Stop extends Command {
  execute(): string {
    return `stopping ${this.machineName}`;
  }
}

const mapper = new Mapper({ naming: 'snake_case' });
const commands = mapper.fromJson('[{"machine_name":"m1","command":"start"},{"machine_name":"m2","command":"stop"}]', [
  Command,
]);

for (const command of commands) console.log(command.execute());
console.log(mapper.toJson(commands));
