/** Markup that is safe to emit. Construct it directly only from text that no user wrote. */
export class Html {
  constructor(readonly markup: string) {}
}

/** `false` and `null` render as nothing, so that `condition && html`...`` works. */
export type Content = Html | string | number | false | null | readonly Content[];

/** Escapes text for an element's body or a quoted attribute. */
export function escapeHtml(text: string): string {
  return (
    text
      .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
      // Control characters and half surrogate pairs are not valid in HTML, even as references.
      .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}]/gu, "\uFFFD")
  );
}

function toMarkup(content: Content): string {
  if (content === null || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(toMarkup).join("");
  return escapeHtml(String(content));
}

/** A template tag that escapes everything put into it, except other `Html`. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, i) => part + toMarkup(contents[i] ?? null)).join(""));
}

/** A user's text inside ours. Isolated, so that right-to-left text cannot reorder its neighbours. */
export function isolate(text: string): Html {
  return html`<bdi>${text}</bdi>`;
}
