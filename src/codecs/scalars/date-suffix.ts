// RFC 9557: the time zone and the tags that may follow a date and time, as in 2025-03-04T10:30+01:00[Europe/Paris].
import { quietly } from '../../errors';

/** A tag that is critical (`!`) or experimental (`_`) may not be ignored, so it does not match. */
const SUFFIX = /^(?:\[!?[\w.+:/-]+\])?(?:\[[a-z][a-z\d_-]*=[A-Za-z\d-]+\])*$/;
const LONGEST_SUFFIX = 500;
const CRITICAL_ZONE = /^\[!([^\]]+)\]/;
const OFFSET_ZONE = /^([+-])([01]\d|2[0-3]):([0-5]\d)$/;
const FORMATTED_OFFSET = /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?)?$/;

/** By the zone's name in lower case. It holds only zones that exist, so input cannot make it grow without limit. */
const formatters = new Map<string, Intl.DateTimeFormat>();

export function isSuffix(text: string): boolean {
  return text.length <= LONGEST_SUFFIX && SUFFIX.test(text);
}

/**
 * Says what is wrong, if the suffix marks its time zone as critical and that zone is unknown or has another offset.
 * `offset` is in minutes. It is undefined for `Z` and `-00:00`, which say nothing about local time and so fit any zone.
 */
export function criticalZoneProblem(suffix: string, date: Date, offset: number | undefined): string | undefined {
  const zone = CRITICAL_ZONE.exec(suffix)?.[1];
  if (zone === undefined) return undefined;
  const actual = offsetIn(zone, date);
  if (actual === undefined) return 'the time zone is marked as critical with "!", but it is not a known time zone';
  if (offset === undefined || offset === actual) return undefined;
  return 'the time zone is marked as critical with "!", but it has another offset at that time';
}

/** The zone's offset from UTC in whole minutes, or undefined for an unknown zone. */
function offsetIn(zone: string, date: Date): number | undefined {
  const match = /^[+-]/.test(zone)
    ? OFFSET_ZONE.exec(zone)
    : FORMATTED_OFFSET.exec(formatterFor(zone.toLowerCase())?.format(date) ?? '');
  if (!match) return undefined;
  const [, sign, hours = '0', minutes = '0', seconds = '0'] = match;
  return (sign === '-' ? -1 : 1) * Math.round(+hours * 60 + +minutes + +seconds / 60);
}

function formatterFor(timeZone: string): Intl.DateTimeFormat | undefined {
  const formatter =
    formatters.get(timeZone) ??
    quietly(() => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
  if (formatter) formatters.set(timeZone, formatter);
  return formatter;
}
