/** Nobody scrolls a shared screen, so its moves are made as large as will all fit. */
export function fitBoard(): void {
  const wall = document.querySelector<HTMLElement>('.wall');
  if (!wall) return;
  wall.style.fontSize = '';
  if (!matchMedia('(min-width: 60rem)').matches) return;
  const overflows = (): boolean => wall.getBoundingClientRect().bottom + window.scrollY > window.innerHeight - 8;
  for (let size = 95; size >= 45 && overflows(); size -= 5) wall.style.fontSize = `${size}%`;
}
