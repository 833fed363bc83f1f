package org.fixedgrid.tasks;

import org.apache.commons.lang3.reflect.MethodUtils;

/** Calls the few methods of Spark whose class or signature differs between 3.5 and 4.x. */
public final class Unlinked {
  private Unlinked() {}

  public static Object call(Object target, String method, Object... arguments) {
    try {
      return MethodUtils.invokeMethod(target, method, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark does not answer to " + method, e);
    }
  }
}
