// Each folded list of projects shows those that are ticked.

for (const list of document.querySelectorAll(".others")) {
  const refresh = () => {
    const names = [...list.querySelectorAll(":checked")].map((box) => box.parentNode.textContent.trim());
    list.firstElementChild.textContent = names.join(", ") || "None";
  };
  list.addEventListener("change", refresh);
  refresh();
}
