// What every page does.

const LOCAL_TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
for (const time of document.querySelectorAll("time")) time.textContent = LOCAL_TIME.format(new Date(time.dateTime));

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const field = button.previousElementSibling;
    field.select();
    // Browsers offer the clipboard only over HTTPS and on this machine.
    await (navigator.clipboard?.writeText(field.value) ?? document.execCommand("copy"));
    button.textContent = "Copied";
  });
}

for (const button of document.querySelectorAll("[data-print]")) button.addEventListener("click", () => window.print());
for (const field of document.querySelectorAll("[data-submits]")) field.addEventListener("change", () => field.form.submit());
for (const field of document.querySelectorAll("[data-time-zone]")) field.value = Intl.DateTimeFormat().resolvedOptions().timeZone;

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu === except;
}
document.addEventListener("click", ({ target }) => closeMenus(target.closest("a") ? null : target.closest(".menu")));
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());

function enableUpload(form) {
  const [input, status] = [form.elements.file, form.querySelector("[role=status]")];
  function submit() {
    const [file] = input.files;
    if (!file) return;
    const tooLarge = file.size > form.dataset.mostBytes;
    status.classList.toggle("bad", tooLarge);
    status.textContent = tooLarge
      ? `${file.name} is larger than the ${form.dataset.mostBytes >> 20} MB that Tripod supports.`
      : `Reading ${file.name}…`;
    if (!tooLarge) form.submit();
  }
  input.addEventListener("change", submit);
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    input.files = event.dataTransfer.files;
    submit();
  });
  window.addEventListener("pagehide", () => {
    form.reset();
    status.textContent = "";
  });
}
document.querySelectorAll(".dropzone").forEach(enableUpload);
