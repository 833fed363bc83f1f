package org.fixedgrid.jobs.verify;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.fixedgrid.draw.picture.Thinning;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.SourceRows;

/** Checks a scene straight from its files, holding only one landmark's lines at a time. */
final class SceneCheck {
  private SceneCheck() {}

  /** Throws a {@link org.fixedgrid.read.scene.RejectedFileException} for a bad file. */
  static SceneFinding of(Storage storage, Scene scene, ReadOptions options) {
    Landmarks landmarks = Landmarks.of(scene.grid());
    LandmarkMatcher matcher = new LandmarkMatcher(landmarks, scene.band().kind(), scene.time());
    List<Landmark> northFirst =
        landmarks.all().stream()
            .filter(
                landmark ->
                    scene.parts().stream()
                        .anyMatch(part -> landmarks.holds(part.window(), landmark)))
            .sorted(Comparator.comparingInt(landmark -> landmark.reach().firstLine()))
            .toList();
    List<LandmarkMatch> matches = new ArrayList<>();
    try (Sources sources = new Sources(storage);
        SourceRows rows = new SourceRows(sources, scene, Formats.opener(options))) {
      for (Landmark landmark : northFirst) {
        Thinning cells = landmarks.gathering(landmark, scene.band().kind());
        Window pixels = cells.window();
        rows.hold(pixels.firstLine(), pixels.endLine());
        cells.add(pixels, rows::value);
        matches.add(matcher.match(landmark, cells.field()));
      }
      rows.finish();
    }
    return SceneFinding.of(CheckedScene.of(scene), matches);
  }
}
