type Child = Node | string | undefined | false;

/** Builds an element. Strings become text nodes, so a user's text can never turn into markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) if (child) node.append(child);
  return node;
}

export function button(label: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const node = element('button', { type: 'button', class: 'control', ...attributes }, label);
  node.addEventListener('click', onClick);
  return node;
}

/** Finds an element that the page's markup is known to hold. */
export function required<Found extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/**
 * Like `replaceChildren`, for markup with no listeners, but it keeps the nodes that it can. Starlight's `:has()` rules
 * make the browser restyle the whole page when an element is inserted, which is too slow for every frame of a drag.
 */
export function patchChildren(parent: Element, children: readonly Node[]): void {
  const present = [...parent.childNodes];
  if (
    present.length !== children.length ||
    present.some(({ nodeName }, index) => nodeName !== children[index]?.nodeName)
  ) {
    parent.replaceChildren(...children);
    return;
  }
  present.forEach((node, index) => {
    const fresh = children[index] as Node;
    if (node.isEqualNode(fresh)) return;
    if (node instanceof Element && fresh instanceof Element) {
      for (const name of node.getAttributeNames()) if (!fresh.hasAttribute(name)) node.removeAttribute(name);
      for (const { name, value } of fresh.attributes) node.setAttribute(name, value);
      patchChildren(node, [...fresh.childNodes]);
    } else node.nodeValue = fresh.nodeValue;
  });
}

export const setText = (parent: Element, text: string): void => patchChildren(parent, [new Text(text)]);
