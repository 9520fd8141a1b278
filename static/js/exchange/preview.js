// Shows the effect of each correction at once, and keeps the user's place on the page.
let latest = 0;

async function update(changed) {
  const [preview, form] = [document.getElementById("preview"), document.getElementById("corrections")];
  const address = `${form.action}?${new URLSearchParams(new FormData(form))}`;
  const turn = ++latest;
  preview.setAttribute("aria-busy", "true");
  document.getElementById("import").disabled = true;
  const text = await fetch(address).then((response) => response.text(), () => "");
  if (turn !== latest) return;
  const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("preview");
  if (!fresh) return window.location.assign(address);
  const scrolled = preview.querySelector(".roles")?.scrollTop ?? 0;
  const focused = document.activeElement.id || changed.id;
  preview.replaceWith(fresh);
  fresh.querySelector(".roles")?.scrollTo(0, scrolled);
  (document.getElementById(focused) ?? document.getElementById("import")).focus({ preventScroll: true });
  history.replaceState(null, "", address);
}

document.addEventListener("change", ({ target }) => target.form?.id === "corrections" && update(target));
