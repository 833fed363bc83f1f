package org.fixedgrid.store.schema;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregatePeriodsTest {
  // The bounds and methods follow the examples in section 7.4 of the CF conventions.
  @ParameterizedTest
  @CsvSource({
    "daily, 2020-02-28T00:00, 2020-02-29T00:00, false, time: mean",
    "monthly, 2020-02-01T00:00, 2020-03-01T00:00, false, time: mean",
    "anomaly, 2021-12-01T00:00, 2022-01-01T00:00, false, time: mean",
    "diurnal, 2020-02-01T13:00, 2020-02-29T14:00, true, time: mean within days time: mean over days",
    "climatology, 2018-12-01T00:00, 2024-01-01T00:00, true, time: mean within years time: mean over years"
  })
  void givesTheBoundsOfEachProduct(
      String product, String start, String end, boolean climatological, String methods) {
    Map<String, String> settings =
        Map.of("product", product, "step", "60m", "base-years", "2018-2023");
    AggregatePeriods periods =
        AggregatePeriods.of(
                new DatasetInfo(
                    DatasetKind.MEANS,
                    Layout.TILES,
                    Partitioning.ROW,
                    RasterLayer.OF_MEANS,
                    settings))
            .orElseThrow();

    assertThat(periods.end(Instant.parse(start + ":00Z"))).isEqualTo(end + ":00Z");
    assertThat(periods.isClimatological()).isEqualTo(climatological);
    assertThat(periods.cellMethods(null)).isEqualTo(methods);
  }
}
