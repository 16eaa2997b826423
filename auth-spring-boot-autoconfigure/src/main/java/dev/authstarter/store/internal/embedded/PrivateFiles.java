package dev.authstarter.store.internal.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/**
 * Creates the embedded store's file with owner-only permissions and a {@code .gitignore}.
 */
final class PrivateFiles {

	private PrivateFiles() {
	}

	/**
	 * An empty file in the same directory. SQLite copies its permissions to -wal and
	 * -shm.
	 */
	static Path createTemporary(Path file) throws IOException {
		Path directory = Objects.requireNonNull(file.getParent());
		if (!Files.isDirectory(directory)) {
			Files.createDirectories(directory, ownerOnly(file, "rwx------"));
		}
		Path ignore = directory.resolve(".gitignore");
		if (Files.notExists(ignore)) {
			Files.writeString(ignore, "/.gitignore\n/" + file.getFileName() + "*\n");
		}
		return Files.createTempFile(directory, file.getFileName() + ".", ".new", ownerOnly(file, "rw-------"));
	}

	/** Moves the file into place, unless another process has created it first. */
	static void publish(Path temporary, Path file) throws IOException {
		try {
			// Unlike a rename, a hard link never replaces an existing file.
			Files.createLink(file, temporary);
		}
		catch (UnsupportedOperationException | IOException ex) {
			if (!Files.exists(file)) {
				Files.move(temporary, file);
			}
		}
	}

	private static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
		if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
			return new FileAttribute<?>[0];
		}
		return new FileAttribute<?>[] {
				PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions)) };
	}

}
