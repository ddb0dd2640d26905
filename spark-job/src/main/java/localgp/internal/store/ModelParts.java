package localgp.internal.store;

import java.io.IOException;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.SourceRows;

/**
 * What a model's folder holds, in memory. Python keeps and pickles a model in this form.
 *
 * @param description the bytes of model.json, which carry the format's version
 * @param columns the float64 columns of design.arrow
 * @param droppedRows the rows of the training data that those leave out, as {@link
 *     SourceRows#skipping} takes them
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record ModelParts(byte[] description, double[][] columns, int[] droppedRows) {
  public static ModelParts of(SavedModel model) throws IOException {
    ResponseColumns columns = ResponseColumns.of(model.rows());
    return new ModelParts(
        ModelJson.write(model, columns), columns.values(), columns.sourceRows().skipped());
  }

  /** A refusal calls the model by the label. */
  public SavedModel toModel(String label) {
    ModelJson json = ModelJson.parse(description, label);
    return json.toModel(
        new ResponseColumns(columns, SourceRows.skipping(droppedRows)).split(json.variables()),
        (response, sizes) -> {
          throw ModelFolder.damaged(label, "it names regions, which only a folder can hold");
        });
  }
}
