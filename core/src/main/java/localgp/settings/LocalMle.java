package localgp.settings;

/** Whether theta is estimated again on each sub-design, after the search. */
public enum LocalMle {
  OFF,
  /** One number per location. */
  ISOTROPIC,
  /** One number per location and input. */
  SEPARABLE
}
