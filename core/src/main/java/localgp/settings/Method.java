package localgp.settings;

/** How a location's sub-design is searched for. */
public enum Method {
  /** The greedy design, skipping rows that are provably too far away to win (Algorithm 1). */
  MAX_DISTANCE,
  /** An approximately greedy design, from rows within a cone in feature space (Algorithm 2). */
  FEATURE,
  /** The greedy design, scoring every candidate at every stage. */
  EXHAUSTIVE,
  /** The nearest rows, with no search. */
  NEAREST,
  /** One greedy sub-design for each cell of the design, which nearby locations share. */
  PATCH,
  /** {@link #PATCH}, unless {@link #MAX_DISTANCE} is clearly more accurate on held-out rows. */
  AUTO
}
