import { createHash } from "node:crypto";
import { type Content, Html, html } from "./html.js";
import { STYLES } from "./styles.js";

/** A whole document that can run no script and load nothing. `styles` adds to the shared ones. */
export function renderPage(page: { title: string; styles?: string; body: Content }): string {
  const css = STYLES + (page.styles ?? "");
  // The hash allows this one sheet and no `style` attribute: use classes and SVG attributes.
  const hash = createHash("sha256").update(css).digest("base64");
  const policy = `default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}</title>
<style>${new Html(css)}</style>
</head>
<body>
<main>${page.body}</main>
<footer>Made with Foretide. This file is complete in itself and works offline.</footer>
</body>
</html>
`.markup;
}
