/** Values as text: words for people, and JSON for programs. */
@NullMarked
package org.fixedgrid.text;

import org.jspecify.annotations.NullMarked;
