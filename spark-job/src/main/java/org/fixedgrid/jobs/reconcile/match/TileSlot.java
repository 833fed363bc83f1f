package org.fixedgrid.jobs.reconcile.match;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The stacks of one tile and slot that reached a task together.
 *
 * @param stacks at least one, in order of measure
 */
public record TileSlot(List<ViewStack> stacks) {
  /** For the tile and the slot, which all share. */
  public ViewStack first() {
    return stacks.get(0);
  }

  /** One satellite's infrared views, by channel. */
  public SortedMap<String, SatelliteView> infrared(String platform) {
    SortedMap<String, SatelliteView> views = new TreeMap<>();
    for (ViewStack stack : stacks) {
      for (SatelliteView view : stack.views()) {
        if (stack.measure().infrared() && view.platform().equals(platform)) {
          views.put(stack.measure().channel(), view);
        }
      }
    }
    return views;
  }

  /** How many input rows it holds. */
  public int tiles() {
    return stacks.stream()
        .flatMap(stack -> stack.views().stream())
        .mapToInt(view -> view.parts().size())
        .sum();
  }
}
