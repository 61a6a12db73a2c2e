import type { AddCommand } from "./shared.js";

export function addEda(_command: AddCommand, _signal: AbortSignal): void {}
