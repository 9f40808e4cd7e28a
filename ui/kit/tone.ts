export const TONES = {
  neutral: "border-line bg-subtle text-muted",
  accent: "border-accent/25 bg-accent-soft text-accent",
  success: "border-success/25 bg-success-soft text-success",
  warning: "border-warning/25 bg-warning-soft text-warning",
  danger: "border-danger/25 bg-danger-soft text-danger",
  merged: "border-merged/25 bg-merged-soft text-merged",
};

export type Tone = keyof typeof TONES;
