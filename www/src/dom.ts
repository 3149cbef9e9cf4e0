type Child = Node | string | false | undefined;
type Attributes = Record<string, string | boolean | undefined | ((event: never) => unknown)>;

/** Makes an element. Strings become text and never markup. An attribute such as `onclick` takes a listener. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

export function button(label: string, onclick: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/** Sets what stands between backticks as code. */
export function withCode(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h("code", {}, part) : part));
}

/** A `TemplateError` as sentences, or any other error's message. */
export function sentences(error: unknown): string {
  const { reason, hint, message } = error as { reason?: string; hint?: string; message?: string };
  return [reason ?? message ?? String(error), hint]
    .flatMap((part) => (part ? [`${part.charAt(0).toUpperCase()}${part.slice(1).replace(/\.$/, "")}.`] : []))
    .join(" ");
}
