package localgp.internal.table.source;

import java.io.IOException;

/**
 * The cursor's current line or row is not a row of its table. The message lacks the line's number,
 * which is known only once the earlier segments are counted.
 */
public final class MalformedLine extends IOException {
  private static final long serialVersionUID = 1;

  public MalformedLine(String problem) {
    super(problem);
  }
}
