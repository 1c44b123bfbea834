// The "Point it out" page: a tap on the photo sets the two sliders, and the mark follows them.

export function startPin(): void {
  const photo = document.querySelector<SVGSVGElement>('.pin-photo');
  const mark = document.getElementById('pin-mark');
  const button = document.querySelector<HTMLButtonElement>('#pin-go');
  const [across, down] = ['pin-x', 'pin-y'].map((id) => document.getElementById(id) as HTMLInputElement | null);
  if (!photo || !mark || !button || !across || !down) return;
  const { width, height } = photo.viewBox.baseVal;
  const show = (): void => {
    mark.setAttribute('cx', String((across.valueAsNumber / Number(across.max)) * width));
    mark.setAttribute('cy', String((down.valueAsNumber / Number(down.max)) * height));
    mark.removeAttribute('visibility');
    button.disabled = false;
  };
  // The sliders start in the middle, which nobody chose, so the button waits for a tap or a slide.
  button.disabled = true;
  for (const slider of [across, down]) slider.addEventListener('input', show);
  photo.addEventListener('click', ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(photo.getScreenCTM()?.inverse());
    across.valueAsNumber = (x / width) * Number(across.max);
    down.valueAsNumber = (y / height) * Number(down.max);
    show();
  });
}
