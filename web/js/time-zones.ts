// Time zones come from `Intl`, so no zone database is in the wasm.

const MOST_FORMATS = 200;
const formats = new Map<string, Intl.DateTimeFormat | undefined>();

function zoneName(zone: string, locale: string, style: "short" | "longOffset", seconds: number): string | undefined {
  const key = `${zone} ${locale} ${style}`;
  if (!formats.has(key)) {
    if (formats.size >= MOST_FORMATS) formats.clear();
    try {
      formats.set(key, new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: style }));
    } catch {
      formats.set(key, undefined);
    }
  }
  return formats.get(key)?.formatToParts(seconds * 1000).find((part) => part.type === "timeZoneName")?.value;
}

/** Seconds east of UTC, or `undefined` for an unknown zone. Without a zone, the machine's is used. */
export function utcOffset(zone: string | undefined, seconds: number): number | undefined {
  if (zone === undefined) return Math.round(new Date(seconds * 1000).getTimezoneOffset() * -60);
  // The first use of `Intl` takes tens of milliseconds.
  if (zone === "UTC") return 0;
  const name = zoneName(zone, "en-US", "longOffset", seconds);
  if (name === undefined) return undefined;
  const [hours = 0, minutes = 0, rest = 0] = name.match(/\d+/g)?.map(Number) ?? [];
  return (/[-−]/.test(name) ? -1 : 1) * (hours * 3600 + minutes * 60 + rest);
}

/** `Intl` abbreviates only the zones that a locale's speakers know, so several locales are asked. */
export function zoneAbbreviation(zone: string, seconds: number): string | undefined {
  for (const locale of ["en-US", "en-GB", "en-AU", "en-IN", "en-CA", "en-ZA", "en-HK", "ja-JP", "id-ID"]) {
    const name = zoneName(zone, locale, "short", seconds);
    if (name && /^[A-Z]+$/.test(name)) return name;
  }
  return undefined;
}
