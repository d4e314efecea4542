// Target, state and control as heat maps, with sliders for the time and the slice.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Schemas } from '../../client/index.js';
import { heatMap, outlineColour, RAMP_GRADIENT, sample } from '../model/heat-map.js';
import type { JsonObject } from '../model/json.js';
import type { Sampling } from '../model/sampling.js';
import { scaleFormat } from '../model/text.js';
import { type Field, type FieldSet, loadFields } from '../state/fields.js';
import { Fault, Picture, useLoaded } from './controls.js';

/** Shares of the width from the left, and of the height from the bottom. */
type Spot = [number, number];

interface MapProps {
  field: Field;
  extents: number[][];
  sampling: Sampling;
  step: number;
  /** The slice's share of the extent along z. */
  depth: number;
  spot?: Spot;
  onSpot(spot?: Spot): void;
}

const TALLEST_REM = 20;
/** A sensor this share of the depth from the slice is drawn faint. */
const NEAR_SLICE = 0.05;
const ARROWS: Record<string, Spot> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const READ_OUT_DIGITS = 5;
const ARROW_STEP = 0.025;

const at = ([low, high]: number[], share: number): string =>
  scaleFormat(low, high)(low + share * (high - low));
const shareOf = ([low, high]: number[], value: number): number => (value - low) / (high - low);
const placed = ([x, y]: number[]): Record<string, string> => ({ left: `${100 * x}%`, bottom: `${100 * y}%` });
const clamped = (spot: number[]): Spot => spot.map((share) => Math.max(0, Math.min(1, share))) as Spot;

function Axis({ name, extent }: { name: string; extent: number[] }): VNode {
  return (
    <div class={`axis ${name}`}>
      <span>{at(extent, 0)}</span>
      <i>{name}</i>
      <span>{at(extent, 1)}</span>
    </div>
  );
}

function FieldMap({ field, extents, sampling, step, depth, spot, onSpot }: MapProps): VNode {
  const { caption, columns, range, region, sensors } = field;
  const values = columns[Math.min(step, columns.length - 1)];
  const image = useMemo(() => heatMap(sampling, values, range, region), [sampling, values]);
  const isConstant = range[0] === range[1];
  const [width, height] = extents.map(([low, high]) => high - low);
  const readOut = ([x, y]: Spot): string => {
    const pixel = (share: number, count: number): number => Math.min(count - 1, Math.floor(share * count));
    const value = sample(sampling, values, pixel(x, sampling.width), pixel(1 - y, sampling.height));
    const text = Number.isNaN(value)
      ? 'outside'
      : scaleFormat(range[0], range[1], READ_OUT_DIGITS)(isConstant ? range[0] : value);
    return `${text} at (${at(extents[0], x)}, ${at(extents[1], y)})`;
  };
  const point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const box = (currentTarget as HTMLElement).getBoundingClientRect();
    onSpot(clamped([(clientX - box.left) / box.width, (box.bottom - clientY) / box.height]));
  };
  const move = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    onSpot(clamped((spot ?? [0.5, 0.5]).map((share, axis) => share + ARROW_STEP * arrow[axis])));
  };
  const summary = isConstant ? `constant at ${at(range, 0)}` : `from ${at(range, 0)} to ${at(range, 1)}`;
  return (
    <figure>
      <figcaption>{caption}</figcaption>
      <div
        class="chart"
        style={{ gridTemplateColumns: `auto minmax(0, ${(TALLEST_REM * width) / height}rem)` }}
      >
        <Axis name="y" extent={extents[1]} />
        <div
          class="map"
          style={{ aspectRatio: `${width / height}` }}
          tabIndex={0}
          onPointerMove={point}
          onPointerDown={point}
          onPointerLeave={({ pointerType }) => pointerType === 'mouse' && onSpot()}
          onKeyDown={move}
        >
          <Picture image={image} label={`The ${caption}, ${summary}`} />
          {sensors?.map((sensor) => {
            const shares = sensor.map((value, axis) => shareOf(extents[axis], value));
            const opacity = Math.abs((shares[2] ?? depth) - depth) > NEAR_SLICE ? 0.35 : 1;
            return (
              <span
                class="mark"
                style={{ ...placed(shares), opacity, background: outlineColour('observation') }}
              />
            );
          })}
          {spot && <span class="mark" style={placed(spot)} />}
        </div>
        <Axis name="x" extent={extents[0]} />
      </div>
      <div class="scale">
        {isConstant ? (
          summary
        ) : (
          <>
            {at(range, 0)}
            <span class="ramp" style={{ background: RAMP_GRADIENT }} />
            {at(range, 1)}
          </>
        )}
      </div>
      {(region || sensors) && (
        <p class="hint">
          <span class="swatch" style={{ background: outlineColour(region?.name ?? 'observation') }} />
          {sensors ? 'sensors' : `${region!.name} ${region!.isBoundary ? 'boundary' : 'region'}`}
        </p>
      )}
      <output aria-live="off">{spot && readOut(spot)}</output>
    </figure>
  );
}

function Slider(props: {
  name: string;
  text: string;
  last: number;
  value: number;
  onInput(value: number): void;
}): VNode {
  return (
    <label class="slider">
      <span>
        {props.name}: {props.text}
      </span>
      <input
        type="range"
        min={0}
        max={props.last}
        value={props.value}
        aria-valuetext={props.text}
        onInput={({ currentTarget }) => props.onInput(currentTarget.valueAsNumber)}
      />
    </label>
  );
}

function Maps({ fields, extents, sampler, slices, timeStep }: FieldSet): VNode {
  const steps = Math.max(...fields.map(({ columns }) => columns.length));
  const [step, setStep] = useState(Math.floor((steps - 1) / 2));
  const [slice, setSlice] = useState(Math.floor(slices / 2));
  const [spot, setSpot] = useState<Spot>();
  const depth = slice / (slices || 1);
  const sampling = useMemo(() => sampler(depth), [sampler, depth]);
  const time = timeStep ? `t = ${Number((timeStep * (step + 1)).toPrecision(10))}, ` : '';
  return (
    <>
      <div id="maps">
        {fields.map((field) => (
          <FieldMap key={field.name} {...{ field, extents, sampling, step, depth, spot }} onSpot={setSpot} />
        ))}
      </div>
      <div class="sliders">
        {steps > 1 && (
          <Slider
            name="Time"
            text={`${time}step ${step + 1} of ${steps}`}
            last={steps - 1}
            value={step}
            onInput={setStep}
          />
        )}
        {slices > 0 && (
          <Slider
            name="Slice"
            text={`z = ${at(extents[2], depth)}`}
            last={slices}
            value={slice}
            onInput={setSlice}
          />
        )}
      </div>
    </>
  );
}

export function FieldMaps({ job, request }: { job: Schemas['ControlJob']; request?: JsonObject }): VNode {
  const { value, fault } = useLoaded(() => loadFields(job, request), [job.id]);
  return value ? (
    <Maps {...value} />
  ) : fault ? (
    <Fault>{fault}</Fault>
  ) : (
    <p class="hint">Loading the fields…</p>
  );
}
