import { Refusal } from "../arguments.js";
import { codePointsOf, type Range } from "./code-points.js";

export type Anchor = "start" | "end" | "lineStart" | "lineEnd" | "wordBoundary";

export interface Group {
  readonly kind: "group";
  /** Its number, if it captures. */
  readonly index: number | undefined;
  readonly name: string | undefined;
  readonly choices: readonly (readonly Term[])[];
}

/** The regular expressions that every engine runs alike. */
export type Term =
  | Group
  | { readonly kind: "set"; readonly ranges: readonly Range[] }
  | { readonly kind: "anchor"; readonly at: Anchor }
  | {
      readonly kind: "repeat";
      readonly term: Term;
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
    };

const quantifier = /(?:[*+?]|\{(\d+)(,?)(\d*)\})(\??)/;
const token = new RegExp(
  [
    /\[(?:\\.|[^\]\\])*\]/s,
    /\\(?:[pPu]\{[^}]*\}|u[dD][89abAB]..\\u[dD][c-fC-F]..|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|0\d*|.)/s,
    /\(\?(?:<?[=!]|<[^>]+>|[a-z-]*:)/,
    quantifier,
    /./s,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gsu",
);

const unsupported: readonly (readonly [RegExp, what: string, wayOut: string])[] = [
  [/^\(\?[=!]/, "a lookahead", "match that text too, and keep it in a group"],
  [/^\(\?<[=!]/, "a lookbehind", "match that text too, and keep it in a group"],
  [/^\(\?[a-z-]+:/, "a group with flags", "put the flags after the pattern"],
  [/^\\[1-9k]/, "a backreference", "extract the groups and compare them"],
  [/^\\B/, "\\B", "match the characters around that place"],
];

export const refusal = (what: string, wayOut: string): Refusal =>
  new Refusal(`A regular expression here cannot hold ${what}: ${wayOut}`);

/** The tree of a `RegExp`'s source, whose syntax JavaScript has checked already. */
export function parse({ source, flags }: Pick<RegExp, "source" | "flags">): Group {
  const tokens = (source.match(token) ?? []).toReversed();
  const atomFlags = flags.replace(/[^is]/g, "");
  const lines = flags.includes("m");
  let groups = 0;

  const group = (index: number | undefined, name?: string): Group => {
    let terms: Term[] = [];
    const choices = [terms];
    for (let text = tokens.pop(); text !== undefined && text !== ")"; text = tokens.pop()) {
      if (text === "|") choices.push((terms = []));
      else terms.push(repeated(text, terms) ?? single(text));
    }
    return { kind: "group", index, name, choices };
  };

  const single = (text: string): Term => {
    for (const [start, what, wayOut] of unsupported) if (start.test(text)) throw refusal(what, wayOut);
    if (text === "(?:") return group(undefined);
    if (text.startsWith("(")) return group(++groups, text === "(" ? undefined : text.slice(3, -1));
    if (text === "^") return { kind: "anchor", at: lines ? "lineStart" : "start" };
    if (text === "$") return { kind: "anchor", at: lines ? "lineEnd" : "end" };
    return text === "\\b" ? { kind: "anchor", at: "wordBoundary" } : { kind: "set", ranges: setOf(text, atomFlags) };
  };

  return group(0);
}

/** If `text` is a quantifier, it takes the last of `terms` away. */
function repeated(text: string, terms: Term[]): Term | undefined {
  const found = quantifier.exec(text);
  const term = found?.index === 0 ? terms.pop() : undefined;
  if (!found || !term) return undefined;
  const [, least, comma, most, lazy] = found;
  const min = Number(least ?? (text.startsWith("+") ? 1 : 0));
  const open = least === undefined ? !text.startsWith("?") : comma === "," && most === "";
  return { kind: "repeat", term, min, max: open ? Infinity : Number(most || (least ?? 1)), lazy: lazy === "?" };
}

const codePoint = (character: string): number => character.codePointAt(0) ?? 0;

function setOf(atom: string, flags: string): readonly Range[] {
  const plain = atom === "." ? undefined : /^(?:\\([^\da-zA-Z])|(.))$/su.exec(atom)?.slice(1).join("");
  if (plain !== undefined && /\p{Surrogate}/u.test(plain)) throw refusal("half of a surrogate pair", "write it whole");
  if (plain !== undefined && !flags.includes("i")) return [[codePoint(plain), codePoint(plain)]];
  try {
    return codePointsOf(plain === undefined ? asUnicodeSyntax(atom) : escaped(plain), flags);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw refusal(atom, "write it as the u flag would have it");
  }
}

const escaped = (character: string): string => `\\u{${codePoint(character).toString(16)}}`;

/** Without the `u` flag any punctuation may be escaped, and a hyphen may follow a class such as `\w`. */
const asUnicodeSyntax = (atom: string): string =>
  atom.replace(/\\([dswDSW])-|\\(.)/gsu, (escape, before?: string, character?: string) => {
    if (character === undefined) return `\\${before}\\-`;
    return /[\da-zA-Z]/.test(character) ? escape : escaped(character);
  });
