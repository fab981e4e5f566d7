// Times and figures, as a planner reads and types them.

export const MINUTES_A_DAY = 1440;

export function clock(minutes) {
  const whole = Math.round(minutes);
  const twoDigits = (number) => String(number).padStart(2, "0");
  return `${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole % 60)}`;
}

/** Null for an empty field. Hours go on past 24, which is why no field is of the type `time`. */
export function minutesIn(text) {
  if (!text) return null;
  const [hours, minutes] = text.split(/[:.]/).map(Number);
  return 60 * hours + minutes;
}

export const TIME_FIELD = { pattern: "[0-4]?\\d[:.][0-5]\\d", placeholder: "08:30", title: "Such as 08:30" };

const TWO_DECIMALS = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
export const figure = (value) => value.toLocaleString("en", TWO_DECIMALS);
export const signed = (value) => `${value <= -0.005 ? "−" : "+"}${figure(Math.abs(value))}`;
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const moment = (iso) => new Date(iso).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** Drops the advice on flags that ends some messages. Here, the page does what the flags do. */
export const withoutFlags = (message) =>
  message
    .replace(/ (Plan again|To have it covered late, plan again) with --.*/s, "")
    .replace(/ To say what a heading means, .* for --headings\./s, "");
