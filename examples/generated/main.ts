// Gives methods to the classes of parcels.ts, which `polymapper generate` makes from parcels.yaml and nobody edits.
import { Mapper, mapping } from 'polymapper';
import * as api from './parcels';

// This tells the compiler that every event has the method. The three mappings below make that true.
declare module './parcels' {
  interface TrackingEvent {
    describe(): string;
  }
}

class PickedUp extends api.PickedUp {
  override describe(): string {
    return `picked up in ${this.depot}`;
  }
}

class Delayed extends api.Delayed {
  override describe(): string {
    return `held up by ${this.reason} for ${this.extraDays ?? 'some'} days`;
  }
}

class Delivered extends api.Delivered {
  override describe(): string {
    const place = this.leftAt;
    return `left ${place instanceof api.Locker ? `in locker ${place.lockerNumber}` : `at ${place.street}`}`;
  }
}

const mapper = new Mapper({
  mappings: [
    mapping(api.PickedUp, { as: () => PickedUp }),
    mapping(api.Delayed, { as: () => Delayed }),
    mapping(api.Delivered, { as: () => Delivered }),
  ],
});

const json =
  '{"tracking_id":9007199254740993,"events":[' +
  '{"kind":"picked_up","at":"2026-03-04T09:15:00+01:00","depot":"Oslo"},' +
  '{"kind":"delayed","at":"2026-03-05T06:00:00Z","reason":"weather","extra_days":2},' +
  '{"kind":"delivered","at":"2026-03-08T14:30:00.250-05:00","left_at":{"locker_number":17}}]}';

const parcel = mapper.fromJson(json, api.Parcel);
console.log(`parcel ${parcel.trackingId}`);
for (const event of parcel.events) console.log(`${event.at.toISOString()} ${event.describe()}`);
console.log(`written back unchanged: ${mapper.toJson(parcel) === json}`);
