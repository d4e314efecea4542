// Small parts that all views use. Text goes into the page as text alone, so nothing that a file says is read as markup.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { access, isAborted, messageOf } from '../state/connection.js';

/** The first click may have put another button under the pointer, so the second must do nothing. */
export const isRepeated = (click: MouseEvent): boolean => click.detail > 1;

/** A button that runs once at a time, and shows its failure beside itself. */
export function Action({
  run,
  label,
  children,
}: {
  run: () => unknown;
  label?: string;
  children: ComponentChildren;
}): VNode {
  const [isBusy, setBusy] = useState(false);
  const [fault, setFault] = useState<{ text: string; access: string }>();
  const onClick = async (click: MouseEvent): Promise<void> => {
    if (isBusy || isRepeated(click)) return;
    setBusy(true);
    setFault(undefined);
    try {
      await run();
    } catch (error) {
      if (!isAborted(error)) setFault({ text: messageOf(error), access: access.value });
    }
    setBusy(false);
  };
  return (
    <>
      <button type="button" aria-label={label} aria-busy={isBusy} onClick={onClick}>
        {children}
      </button>
      {fault && fault.access === access.value && <Fault>{fault.text}</Fault>}
    </>
  );
}

export function Fault({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="error" role="alert">
      {children}
    </p>
  );
}

export function Status({ children }: { children: string }): VNode {
  return (
    <span class="status" data-status={children}>
      {children}
    </span>
  );
}

/** Its content is drawn only while it is open, which lets a form follow a recursive schema. */
export function Disclosure(props: {
  summary: ComponentChildren;
  open?: boolean;
  children: ComponentChildren;
}): VNode {
  const [isOpen, setOpen] = useState(props.open ?? false);
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.summary}</summary>
      {isOpen && props.children}
    </details>
  );
}

export function Card(props: {
  id: string;
  title: ComponentChildren;
  tools?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <section id={props.id} class="card" aria-labelledby={`${props.id}-title`}>
      <div class="heading">
        <h2 id={`${props.id}-title`} tabIndex={-1}>
          {props.title}
        </h2>
        {props.tools}
      </div>
      {props.children}
    </section>
  );
}

export function Picture({ image, label }: { image: ImageData; label: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => canvas.current!.getContext('2d')!.putImageData(image, 0, 0), [image]);
  return <canvas ref={canvas} width={image.width} height={image.height} role="img" aria-label={label} />;
}

/** Loads again when `keys` change or the server comes back, and drops an answer that is no longer wanted. */
export function useLoaded<T>(load: () => Promise<T>, keys: unknown[]): { value?: T; fault?: string } {
  const [loaded, setLoaded] = useState<{ value?: T; fault?: string }>({});
  const isOpen = access.value === 'open';
  useEffect(() => {
    let isWanted = isOpen;
    if (isWanted)
      load().then(
        (value) => isWanted && setLoaded({ value }),
        (error: unknown) => isWanted && setLoaded({ fault: messageOf(error) }),
      );
    return () => void (isWanted = false);
  }, [isOpen, ...keys]);
  return loaded;
}

/** Brings an element into the window once it is drawn, unless its top is there. */
export function reveal(id: string, block: ScrollLogicalPosition = 'start'): void {
  requestAnimationFrame(() => {
    const element = document.getElementById(id);
    const top = element?.getBoundingClientRect().top ?? 0;
    if (top < 0 || top > 0.8 * innerHeight) element?.scrollIntoView({ block });
  });
}
