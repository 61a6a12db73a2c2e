/** What is left of a name when letter case, spacing and the encoding of accents do not count. */
export function plainName(name: string): string {
  return name.normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}
