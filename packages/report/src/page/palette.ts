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

export const FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, Arial, sans-serif';
