/** Thrown after Ctrl-C by a command that has kept some of its work. The message says what. */
export class Stopped extends Error {}
