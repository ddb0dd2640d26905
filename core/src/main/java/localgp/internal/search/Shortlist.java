package localgp.internal.search;

/** A search method: it decides which candidates are in the pool when the next row is chosen. */
public interface Shortlist {
  /** Starts on a location. The pool holds the head of nearest rows, and the sub-design is empty. */
  void begin();

  /** Fills the pool for the next choice. The sub-design has at least one row. */
  void fill();

  /** The number of distinct rows scored so far for this location. */
  int examined();

  /** Makes a method for one search's parts. */
  interface Factory {
    Shortlist create(SubDesign design, Candidates candidates, VarianceReduction pool);
  }
}
