import type { AddCommand } from "./shared.js";

export function addEvents(_command: AddCommand, _signal: AbortSignal): void {}
