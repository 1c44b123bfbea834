// Keeps unsent text through a reload, or a visit to another page, for as long as the tab is open.
import { directionOf } from './direction.ts';
import { type Field, fieldsIn, isChanged, setStatus } from './fields.ts';

const isTextField = (field: Field): boolean => field.type === 'text' || field.type === 'textarea';

function storedUnsent(): [id: string, value: string][] {
  try {
    return JSON.parse(sessionStorage.getItem(location.pathname) ?? '[]');
  } catch {
    // Storage may be switched off or full.
    return [];
  }
}

export function keepUnsent(): void {
  const unsent = fieldsIn(document.body).filter((field) => isTextField(field) && isChanged(field));
  // An unsent ruling on another turn is kept until that turn is shown again.
  const elsewhere = storedUnsent().filter(([id]) => id.startsWith('ruling-') && !document.getElementById(id));
  try {
    sessionStorage.setItem(
      location.pathname,
      JSON.stringify([...elsewhere, ...unsent.map(({ id, value }) => [id, value])]),
    );
  } catch {
    // Storage may be switched off or full. The text is then only in its field.
  }
}

export function restoreUnsent(): void {
  for (const [id, value] of storedUnsent()) {
    const field = document.getElementById(id) as Field | null;
    if (!field?.form) continue;
    field.value = value;
    field.dir = directionOf(value);
    if (!isChanged(field)) continue;
    for (let fold = field.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
      fold.open = true;
    if (field.form.dataset.mode) setStatus(field.form, 'Not saved yet', 'waiting');
  }
}
