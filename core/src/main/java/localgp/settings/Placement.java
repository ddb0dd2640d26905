package localgp.settings;

/** Where the training rows live while Spark predicts. */
public enum Placement {
  /** Broadcast if they fit, and otherwise partitioned. */
  AUTO,

  /** All of them in the driver and in every executor. */
  BROADCAST,

  /** Cut into regions, of which a task holds one. */
  PARTITIONED
}
