import type { Content } from "../../page/html.js";
import type { Control, View } from "../content.js";
import type { Axis } from "./lines.js";

/** A view is drawn again when its width, or a control that it has asked about, changes. */
export interface Context {
  readonly width: number;
  /** The value of a control; 0 if the page has none such. */
  readonly choice: (control: Control) => number;
}

export interface Drawer {
  readonly draw: (context: Context) => Content;
  /** The time axis whose zoom it follows. */
  readonly axis?: Axis;
}

export type Drawers = Partial<Record<View, Drawer>>;
