import { printable } from "../../schema/printable.js";
import type { Box } from "./chart.js";

const shapes = { source: ["[(", ")]"], step: ["[", "]"], model: ["{{", "}}"], export: ["(", ")"] } as const;

// Text has a colour of its own, so that it can be read in a dark theme too.
const colours = {
  source: "fill:#e3f0fc,stroke:#2f6fab",
  step: "fill:#f6f6f6,stroke:#8a8a8a",
  model: "fill:#fff3d1,stroke:#b07d00",
  export: "fill:#e2f5e4,stroke:#2c8039,stroke-width:2px",
} as const;

export function mermaid(boxes: readonly Box[]): string {
  const lines = [
    ...boxes.flatMap(({ kind, title, lines, inputs }, index) => {
      const label = [`<b>${escaped(title)}</b>`, ...lines.map(escaped)].join("<br>");
      const [open, close] = shapes[kind];
      // Changes are relative to the first input, so the second has a dotted arrow.
      const arrows = inputs.map((input, side) => `n${input} ${side === 0 ? "-->" : "-.->"} n${index}`);
      return [`n${index}${open}"${label}"${close}:::${kind}`, ...arrows];
    }),
    ...Object.entries(colours).map(([kind, colour]) => `classDef ${kind} ${colour},color:#1a1a1a`),
  ];
  const settings = '%%{init: {"flowchart": {"wrappingWidth": 480, "rankSpacing": 30}}}%%';
  return `${settings}\nflowchart TD\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

/** Mermaid's `maxEdges` and `maxTextSize`. */
export const isTooLarge = (boxes: readonly Box[], text: string): boolean =>
  boxes.flatMap(({ inputs }) => inputs).length > 500 || text.length > 50_000;

/** Mermaid looks for formulas, line breaks and icons after it has decoded a label. An invisible U+2060 hides them. */
const withoutMarkup = (text: string) => text.replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, "$&\u2060");

/** A label is read as Mermaid, Markdown and HTML, so only what is inert in all three stays as it is. */
const escaped = (text: string) =>
  withoutMarkup(printable(text)).replace(
    /:(?! )|[^\w\x80-\uffff .,:()/|-]|(?<![a-z\d])_|_(?![a-z\d])/gi,
    (one) => `#${one.charCodeAt(0)};`,
  );
