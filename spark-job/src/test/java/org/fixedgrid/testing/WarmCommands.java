package org.fixedgrid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import org.fixedgrid.cli.Main;

/**
 * Runs the scripts' commands in one JVM, whose Spark, compiled code and cached navigation they
 * share. Each line of the input is a JSON array of words, and is answered by a line of JSON.
 *
 * <p>The launcher runs this from its source, so it can use no other test class.
 */
public final class WarmCommands {
  private WarmCommands() {}

  public static void main(String[] args) throws IOException {
    PrintWriter answers = new PrintWriter(System.out, true, UTF_8);
    // netcdf-java prints notes on damaged files.
    System.setOut(System.err);
    ObjectMapper json = new ObjectMapper();
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = json.readValue(line, String[].class);
      StringWriter out = new StringWriter();
      StringWriter err = new StringWriter();
      long startNanos = System.nanoTime();
      long startCpuNanos = system.getProcessCpuTime();
      int code = Main.run(new PrintWriter(out), new PrintWriter(err), words);
      answers.println(
          json.createObjectNode()
              .put("seconds", (System.nanoTime() - startNanos) / 1e9)
              .put("cpu_seconds", (system.getProcessCpuTime() - startCpuNanos) / 1e9)
              .put("code", code)
              .put("printed", out.toString() + err));
    }
    System.exit(0);
  }
}
