package org.fixedgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.JobException;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands in a session that belongs to someone else. */
class GuestTest {
  @Test
  void aCommandSeesTheSessionsViewsAndChangesNothing(@TempDir Path folder) {
    SparkSession users = TestSpark.sql().newSession();
    users.range(3).createOrReplaceTempView("theirs");
    String settings = users.conf().getAll().toString();
    SparkSession.setActiveSession(users);
    try {
      Main.run(
          List.of(
              "sql",
              "SET spark.sql.shuffle.partitions=7; CREATE TEMPORARY VIEW guest AS SELECT 41 AS n"));
      Main.run(
          List.of(
              "angles",
              "--grid",
              "goes-west-10km",
              "--bbox=-140,0,-139,1",
              "--out",
              folder.toString()));

      assertThat(
              Main.run(
                  List.of("sql", "--format=csv", "SELECT max(n + id) AS most FROM guest, theirs")))
          .isEqualTo("most\n43\n");
      assertThat(users.conf().getAll()).hasToString(settings);
      assertThat(users.catalog().tableExists("guest")).isFalse();
      assertThat(SparkSession.active()).isSameAs(users);
    } finally {
      SparkSession.clearActiveSession();
    }
  }

  @Test
  void anExceptionCarriesTheCause(@TempDir Path folder) {
    TestSpark.context();

    assertThatThrownBy(() -> Main.run(List.of("compact", folder.toString())))
        .hasMessageContainingAll("exit code 1", "is not a dataset")
        .hasCauseInstanceOf(JobException.class);
  }
}
