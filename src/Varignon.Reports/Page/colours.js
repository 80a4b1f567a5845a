// The colours that scripts draw with. Those of the sites come with each view.

export const palette = {
  ink: "#1c2430",
  white: "#fff",
  /** Points and bars that belong to no site. */
  plain: "#0072b2",
  /** A second line in a chart. */
  contrast: "#d55e00",
  betterOff: "#0072b2",
  worseOff: "#d55e00",
  /** Points that are unserved or unchanged, and existing sites before there is a plan. */
  neutral: "#8c8c8c",
  /** The points of other sites than the selected one. */
  faded: "#c6cad0",
  today: "#a9aeb6",
  border: "#b4b9c0",
  forbidden: "#b3261e",
  forbiddenFill: "#f0d4d2",
};
