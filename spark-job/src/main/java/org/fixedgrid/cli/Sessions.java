package org.fixedgrid.cli;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Unlinked;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;

/** Starts Spark when a command first needs it. What spark-submit was told comes first. */
final class Sessions {
  private static final String LOG_LEVEL = "spark.log.level";
  private static final Pattern LOCAL_MASTER =
      Pattern.compile("local(?:\\[(\\*|[1-9]\\d{0,5})(?:\\s*,\\s*\\d+)?])?");

  private static Map<String, String> defaults = Map.of();
  private static @Nullable SparkContext current;
  private static boolean startedHere;
  private static final ThreadLocal<SparkSession> OF_COMMAND = new ThreadLocal<>();

  static final Engine ENGINE =
      new Engine() {
        @Override
        public JavaSparkContext context() {
          return Sessions.context();
        }

        @Override
        public SparkSession sql() {
          return Sessions.sql();
        }

        @Override
        public Workers workers() {
          return Sessions.workers();
        }

        @Override
        public Storage storage() {
          return Sessions.storage();
        }
      };

  private Sessions() {}

  /** They count only if Spark has not started yet, so no result may depend on them. */
  static synchronized void prefer(Map<String, String> settings) {
    defaults = settings;
  }

  static JavaSparkContext context(Map<String, String> preferred) {
    prefer(preferred);
    return context();
  }

  /** Spark without SQL, which starts seconds sooner. */
  static synchronized JavaSparkContext context() {
    if (current == null || current.isStopped()) {
      startedHere = SparkEnv.get() == null;
      SparkConf conf = conf();
      defaults.forEach(conf::setIfMissing);
      current = SparkContext.getOrCreate(conf);
    }
    return JavaSparkContext.fromSparkContext(current);
  }

  private static SparkConf conf() {
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "fixedgrid")
            .setIfMissing("spark.master", "local[*]")
            .setIfMissing("spark.sql.session.timeZone", "UTC")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").startsWith("local")) {
      // Otherwise a task that runs out of memory ends the JVM, with neither our code nor our words.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
      if (System.getenv("FIXEDGRID_LOG") == null) {
        conf.setIfMissing(LOG_LEVEL, "OFF");
      }
    }
    return conf;
  }

  /** Spark SQL for the command on this thread, until {@link #endCommand}. */
  static SparkSession sql() {
    if (OF_COMMAND.get() == null) {
      OF_COMMAND.set(copyOfSession());
    }
    return OF_COMMAND.get();
  }

  static void endCommand() {
    OF_COMMAND.remove();
  }

  /** It has the user's views and settings, and nothing that is done to it reaches them. */
  private static SparkSession copyOfSession() {
    context();
    SparkSession spark =
        (SparkSession) Unlinked.call(SparkSession.builder().getOrCreate(), "cloneSession");
    spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    spark.conf().set("spark.sql.parquet.compression.codec", "zstd");
    spark.conf().set("spark.sql.datetime.java8API.enabled", "true");
    // Spark would otherwise start a task for every file or folder that it looks up.
    String listers = "spark.sql.sources.parallelPartitionDiscovery.parallelism";
    if (!spark.sparkContext().getConf().contains(listers)) {
      spark.conf().set(listers, 2L * spark.sparkContext().defaultParallelism());
    }
    return spark;
  }

  static Workers workers() {
    SparkConf conf = settings();
    Matcher local = LOCAL_MASTER.matcher(conf.get("spark.master"));
    if (!local.matches()) {
      return Workers.of(context());
    }
    String asked = Objects.requireNonNullElse(local.group(1), "1");
    int threads =
        asked.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(asked);
    return Workers.local(
        Sessions::context, threads, conf.getInt("spark.default.parallelism", threads));
  }

  /** A cluster's Spark is always started: YARN takes a driver without one for a failure. */
  static Storage storage() {
    SparkConf conf = settings();
    if (isRunning() || !LOCAL_MASTER.matcher(conf.get("spark.master")).matches()) {
      return new Storage(context().hadoopConfiguration());
    }
    // As a context does on starting: under a bare spark-submit, the readers' libraries chatter.
    if (conf.contains(LOG_LEVEL)) {
      Configurator.setRootLevel(Level.toLevel(conf.get(LOG_LEVEL), Level.OFF));
    }
    return new Storage(SparkHadoopUtil.get().newConfiguration(conf));
  }

  /** Those that Spark has, or will have. */
  private static SparkConf settings() {
    return isRunning() ? context().getConf() : conf();
  }

  private static boolean isRunning() {
    return SparkEnv.get() != null;
  }

  /** Whether Spark was running already, as in a notebook or on a managed platform. */
  static synchronized boolean isHosted() {
    return SparkEnv.get() != null && !isOurs();
  }

  static boolean isYarnMaster() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Stops Spark only if it was started here. */
  static synchronized void stop() {
    if (current != null && isOurs()) {
      current.stop();
    }
  }

  private static boolean isOurs() {
    return startedHere && current != null && !current.isStopped();
  }
}
