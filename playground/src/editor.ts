// An editor for a program or a rule file, which shows errors at their places.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { button, element } from "./dom";
import type { Remark } from "./protocol";

const KEYWORDS =
  /^(?:if|data|import|numerals|semantics|constraints|assume|let|in|where|case|of|then|else|calculus|from|by|binding|fresh|prefer|guard|drop|mark|select|requires|complete|logic|goals|title|source)\b/;

/** How many remarks are listed below an editor. All are underlined. */
const LISTED = 3;

const language = StreamLanguage.define({
  token(stream) {
    // What a file expects is for its tests, and is as faint as a comment.
    if (stream.match(/^%.*/) || (stream.sol() && stream.match(/^(?:expect|using)\b.*/))) return "comment";
    if (stream.sol() && stream.match(/^\[[^\]\s]+\][a-z]*/)) return "keyword";
    if (stream.match(/^'(?:[^'\\]|\\.)*'|^"[^"]*"/)) return "string";
    if (stream.match(KEYWORDS) || stream.match(/^(?:->|=>|\?-)/)) return "keyword";
    if (stream.match(/^[A-Z_][\w']*/)) return "variableName";
    if (!stream.match(/^\w[\w']*/)) stream.next();
    return null;
  },
  languageData: { commentTokens: { line: "%" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.variableName, color: "var(--variable)" },
]);

export class Editor {
  private readonly view: EditorView;
  private readonly remarks = element("div", "remarks");
  private isBeingSet = false;

  constructor(parent: HTMLElement, label: string, onEdit: (text: string) => void, wraps = false) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        wraps ? EditorView.lineWrapping : [],
        history(),
        bracketMatching(),
        language,
        syntaxHighlighting(colours),
        // Ctrl-Enter belongs to the page, and Tab leaves the editor.
        keymap.of([...defaultKeymap.filter((binding) => binding.key !== "Mod-Enter"), ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged && !this.isBeingSet) onEdit(update.state.doc.toString());
        }),
      ],
    });
    this.remarks.ariaLive = "polite";
    parent.after(this.remarks);
  }

  /** Replaces the text. Undo brings the old one back. */
  set(text: string): void {
    if (text === this.view.state.doc.toString()) return;
    this.isBeingSet = true;
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 } });
    this.view.scrollDOM.scrollTo(0, 0);
    this.isBeingSet = false;
  }

  show(remarks: Remark[]): void {
    const within = (offset: number) => Math.min(offset, this.view.state.doc.length);
    const diagnostics = remarks.flatMap(({ place, severity, message }) =>
      place ? [{ from: within(place[0]), to: within(place[1]), severity, message }] : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    this.remarks.replaceChildren(...remarks.slice(0, LISTED).map((remark) => this.listed(remark, within)));
  }

  private listed({ place, severity, message, detail }: Remark, within: (offset: number) => number): HTMLElement {
    const className = `box ${severity === "error" ? "bad" : "warning"}`;
    if (!place) return element("pre", className, detail);
    const goThere = () => {
      this.view.dispatch({ selection: { anchor: within(place[0]), head: within(place[1]) }, scrollIntoView: true });
      this.view.focus();
    };
    const line = this.view.state.doc.lineAt(within(place[0])).number;
    const notes = detail.match(/(?<== note: ).*/g) ?? [];
    return button(className, goThere, `Line ${line}: ${[message, ...notes].join("; ")}`);
  }
}
