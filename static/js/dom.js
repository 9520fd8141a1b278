// Small helpers for the page.

/** Children that are strings become text, never markup. */
export function element(tag, properties = {}, children = []) {
  const { style = {}, ...rest } = properties;
  const node = Object.assign(document.createElement(tag), rest);
  for (const [name, value] of Object.entries(style)) node.style.setProperty(name, value);
  node.append(...[children].flat());
  return node;
}

export const byId = (id) => document.getElementById(id);

export const pageData = () => JSON.parse(byId("data").textContent);

/** From the cookie where it can, since signing in again in another tab changes the token. */
export function csrfHeader() {
  const cookie = document.cookie.match(/(?:^|; )tripod_csrf=([^;]+)/);
  return { "X-CSRFToken": cookie?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value };
}

export const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });

export const counted = (amount, noun) => `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
