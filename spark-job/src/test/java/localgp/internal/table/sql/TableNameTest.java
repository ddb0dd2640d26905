package localgp.internal.table.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import localgp.internal.table.source.RowValues;
import localgp.settings.BadInputException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableNameTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          runs                                   | `runs`
          my-lake.db.größe                       | `my-lake`.`db`.`größe`
          `a.b`.`c``d`                           | `a.b`.`c``d`
          runs version as of 3                   | `runs` VERSION AS OF 3
          runs FOR SYSTEM_VERSION AS OF 'audit'  | `runs` VERSION AS OF 'audit'
          runs VERSION AS OF 3 UNION SELECT 1    | `runs` VERSION AS OF '3 UNION SELECT 1'
          runs TIMESTAMP AS OF 2024-01-31 12:00  | `runs` TIMESTAMP AS OF '2024-01-31 12:00'
          runs TIMESTAMP AS OF "2024-01-31"      | `runs` TIMESTAMP AS OF '2024-01-31'
          runs TIMESTAMP AS OF 1706702400        | `runs` TIMESTAMP AS OF '2024-01-31T12:00:00Z'
          runs TIMESTAMP AS OF 1706702400.25     | `runs` TIMESTAMP AS OF '2024-01-31T12:00:00.250Z'
          runs TIMESTAMP AS OF '2024'            | `runs` TIMESTAMP AS OF '2024'
          runs@v12                               | `runs` VERSION AS OF 12
          runs@20240131120000123                 | `runs` TIMESTAMP AS OF '2024-01-31 12:00:00.123'
          delta.`/data/runs@v2`                  | `delta`.`/data/runs` VERSION AS OF 2
          parquet.`/data/runs@v2`                | `parquet`.`/data/runs@v2`
          """)
  void aNameIsQuotedAfresh(String given, String expected) {
    TableName name = TableName.parse(given);
    assertThat(name.quoted() + name.asOf().clause()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "delta.",
        ".runs",
        "a..b",
        "`open",
        "/data/runs",
        "runs; DROP TABLE runs",
        "runs WHERE x > 1",
        "(SELECT 1)",
        "`${spark.app.name}`",
        "runs VERSION AS OF (SELECT 1)",
        "runs VERSION AS OF 'a' UNION SELECT 'b'",
        "runs TIMESTAMP AS OF '2024\\'"
      })
  void whatIsNoNameIsRefused(String given) {
    assertThatThrownBy(() -> TableName.parse(given)).isInstanceOf(BadInputException.class);
  }

  @Provide
  Arbitrary<List<String>> parts() {
    return Arbitraries.strings()
        .withChars("`'\"\\;.-/* \n\ta(é{")
        .ofMinLength(1)
        .ofMaxLength(8)
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Property(tries = 300, seed = "17")
  void sparksParserFindsTheSameParts(@ForAll("parts") List<String> parts) throws ParseException {
    String quoted = new TableName(parts, AsOf.NOW).quoted();
    assertThat(TableName.parse(quoted).parts()).isEqualTo(parts);
    assertThat(RowValues.elements(new CatalystSqlParser().parseMultipartIdentifier(quoted)))
        .isEqualTo(parts);
  }
}
