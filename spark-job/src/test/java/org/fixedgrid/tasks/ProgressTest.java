package org.fixedgrid.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void givesNoRateBeforeAnythingIsWhole() {
    assertThat(Progress.line("file", 0, 0.25, 10)).isEqualTo("Working (25%), about 30 s left");
  }

  @Test
  void givesASlowRateByTheMinute() {
    assertThat(Progress.line("file", 24, 1, 10)).isEqualTo("24 files done (100%), 2.4 a second");
    assertThat(Progress.line("file", 1, 1, 40)).isEqualTo("1 file done (100%), 1.50 a minute");
  }
}
