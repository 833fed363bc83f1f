package org.fixedgrid.bench;

import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import org.fixedgrid.cli.Main;

/**
 * Runs commands in one JVM, whose compiled code and cached navigation they share. Each line of the
 * input is one, with tabs between its words, and is answered by its seconds and its CPU seconds.
 */
public final class TimedCommands {
  private TimedCommands() {}

  public static void main(String[] args) throws IOException {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      StringWriter said = new StringWriter();
      long startNanos = System.nanoTime();
      long startCpuNanos = system.getProcessCpuTime();
      if (Main.run(new PrintWriter(said), new PrintWriter(said), line.split("\t", -1)) != 0) {
        System.err.println(said);
        System.exit(1);
      }
      System.out.println(
          (System.nanoTime() - startNanos) / 1e9
              + " "
              + (system.getProcessCpuTime() - startCpuNanos) / 1e9);
    }
    System.exit(0);
  }
}
