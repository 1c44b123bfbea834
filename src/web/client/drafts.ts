// Keeps unsent text through a reload, or a visit to another page, for as long as the tab is open.
import { type Field, fieldsIn, isChanged, setStatus } from './fields.ts';

const isTextField = (field: Field): boolean => field.type === 'text' || field.type === 'textarea';

function storedDrafts(): [id: string, value: string][] {
  try {
    return JSON.parse(sessionStorage.getItem(location.pathname) ?? '[]');
  } catch {
    // Storage may be switched off or full.
    return [];
  }
}

export function keepDrafts(): void {
  const drafts = fieldsIn(document.body).filter((field) => isTextField(field) && isChanged(field));
  // The draft of a ruling on another turn is kept until that turn is shown again.
  const elsewhere = storedDrafts().filter(([id]) => id.startsWith('ruling-') && !document.getElementById(id));
  try {
    sessionStorage.setItem(
      location.pathname,
      JSON.stringify([...elsewhere, ...drafts.map(({ id, value }) => [id, value])]),
    );
  } catch {
    // Storage may be switched off or full. The text is then only in its field.
  }
}

export function restoreDrafts(): void {
  for (const [id, value] of storedDrafts()) {
    const field = document.getElementById(id) as Field | null;
    if (!field?.form) continue;
    field.value = value;
    if (!isChanged(field)) continue;
    for (let fold = field.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
      fold.open = true;
    if (field.form.dataset.mode) setStatus(field.form, 'Not saved yet', 'waiting');
  }
}
