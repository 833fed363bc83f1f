package org.fixedgrid.jobs.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AttributeFileTest {
  @TempDir Path folder;

  private Map<String, Object> read(String text) throws IOException {
    return AttributeFile.read(
        LocalFiles.STORAGE, Files.writeString(folder.resolve("about"), text).toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id=a=b\\c\nkeywords=x, y",
        "\uFEFF# Ours\r\n id = \"a=b\\c\" \r\n\r\nkeywords=x, y\r\n",
        "\n{\"id\": \"a=b\\\\c\", \"keywords\": [\"x\", \"y\"]}"
      })
  void eitherFormGivesTheSameText(String text) throws IOException {
    assertThat(read(text)).isEqualTo(Map.of("id", "a=b\\c", "keywords", "x, y"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                 | it has no attributes
          licence            | line 1 is not key=value
          my name=x          | is no name for an attribute
          history=mine       | written by fixedgrid
          {"a": 1, "a": 2}   | Duplicate field
          {"a": {"b": 1}}    | must be text
          {"a": 1} more      | it is not JSON
          """)
  void aFaultIsNamed(String text, String cause) {
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("--attributes", "about", cause);
  }
}
