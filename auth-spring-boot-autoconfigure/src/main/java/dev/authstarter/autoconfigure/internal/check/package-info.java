/** Start-up checks of the settings, and their failure analyzers. */
@NullMarked
package dev.authstarter.autoconfigure.internal.check;

import org.jspecify.annotations.NullMarked;
