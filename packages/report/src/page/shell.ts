import { createHash } from "node:crypto";
import { type Content, Html, html } from "./html.js";
import { STYLES } from "./styles.js";

interface Page {
  readonly title: string;
  /** Added to the shared styles. */
  readonly styles?: string;
  /** Our own code, never a user's text. */
  readonly script?: string;
  readonly body: Content;
}

/** A policy's source that allows this one text. */
function only(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** A whole document that can load nothing, and can run no script but its own. */
export function renderPage(page: Page): string {
  const css = STYLES + (page.styles ?? "");
  const scripts = page.script ? `script-src ${only(page.script)}; ` : "";
  // The hash allows this one sheet and no `style` attribute: use classes and SVG attributes.
  const policy = `default-src 'none'; style-src ${only(css)}; ${scripts}base-uri 'none'; form-action 'none'`;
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
<footer>Made with Foretide. This file is complete in itself and works offline.</footer>${page.script ? new Html(`<script>${page.script}</script>`) : null}
</body>
</html>
`.markup;
}
