import { type ComponentProps, type ReactNode, useId } from "react";
import { classes } from "./classes.ts";
import { useSubmitted } from "./form.tsx";

interface FieldProps {
  readonly name: string;
  readonly label: string;
  readonly hint?: ReactNode;
  /** Keeps the label for screen readers only. */
  readonly hideLabel?: boolean;
  /** Goes on the whole field, for its width. */
  readonly className?: string;
}

interface ControlProps {
  readonly id: string;
  readonly name: string;
  readonly className: string;
  readonly "aria-describedby": string | undefined;
  readonly defaultValue?: string;
}

/** For a field that takes a name, which a phone must not correct. */
export const NAME_INPUT = { required: true, autoCapitalize: "none", autoComplete: "off", spellCheck: false } as const;

function Field(props: FieldProps & { control: (props: ControlProps) => ReactNode }): ReactNode {
  const { name, label, hint, hideLabel, className, control } = props;
  const id = useId();
  const hintId = hint ? `${id}hint` : undefined;
  const typed = useSubmitted(name)?.at(0);
  return (
    <div className={classes("flex min-w-0 flex-col gap-1", className)}>
      <label htmlFor={id} className={hideLabel ? "sr-only" : "font-medium"}>
        {label}
      </label>
      {control({
        id,
        name,
        className: "input",
        "aria-describedby": hintId,
        ...(typed !== undefined && { defaultValue: typed }),
      })}
      {hint && (
        <p id={hintId} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

/** A password is never written back into a page. */
export function TextField(props: FieldProps & ComponentProps<"input">): ReactNode {
  const { label, hint, hideLabel, className, ...input } = props;
  const secret = input.type === "password" && { defaultValue: undefined };
  return <Field {...props} control={(control) => <input {...input} {...control} {...secret} />} />;
}

export function TextArea(props: FieldProps & ComponentProps<"textarea">): ReactNode {
  const { label, hint, hideLabel, className, ...textarea } = props;
  return <Field {...props} control={(control) => <textarea rows={6} {...textarea} {...control} />} />;
}

/** Its children are `option`s. */
export function Select(props: FieldProps & ComponentProps<"select">): ReactNode {
  const { label, hint, hideLabel, className, ...select } = props;
  return <Field {...props} control={(control) => <select {...select} {...control} />} />;
}

/** Sends `value` when ticked and nothing otherwise. With `type="radio"`, one of a group. */
export function Checkbox(props: Omit<FieldProps, "hideLabel"> & ComponentProps<"input">): ReactNode {
  const { label, hint, className, value = "on", defaultChecked, ...input } = props;
  const isChecked = useSubmitted(input.name)?.includes(`${value}`) ?? defaultChecked;
  return (
    <label className={classes("flex items-start gap-2", className)}>
      <input type="checkbox" className="mt-0.5 size-4 shrink-0" value={value} defaultChecked={isChecked} {...input} />
      <span>
        <span className="font-medium">{label}</span>
        {hint && <span className="block text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}
