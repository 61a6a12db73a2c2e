/** Blue against orange survives colour blindness. Lines also differ in dash, for grey print. */
export const COLOR = {
  ink: "#1b2430",
  muted: "#596573",
  slate: "#465261",
  axis: "#b9c1cb",
  rule: "#dde2e8",
  grid: "#e9ecf0",
  wash: "#f4f6f8",
  blue: "#0b64a8",
  orange: "#d55e00",
} as const;

/** After Okabe and Ito's palette for colour blindness, without the grey that means "missing". */
const CATEGORIES = [
  COLOR.blue,
  COLOR.orange,
  "#009e73",
  "#cc79a7",
  "#e6b400",
  "#56b4e9",
  "#5b3a8c",
];

/** The colour of a class or a unit. Past the palette, hues step by the golden angle. */
export function categoryColor(index: number): string {
  return CATEGORIES[index] ?? `hsl(${Math.round(index * 137.5) % 360},55%,${index % 2 ? 35 : 62}%)`;
}

export const FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, Arial, sans-serif';
