/** What every reader yields: scenes, their parts and their pixels, whatever the file format. */
@NullMarked
package org.fixedgrid.scene;

import org.jspecify.annotations.NullMarked;
