package dev.authstarter.store.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/** Creates the embedded store's file so that neither other users nor git get at it. */
final class PrivateFiles {

	private PrivateFiles() {
	}

	static void create(Path file) throws IOException {
		Path directory = Objects.requireNonNull(file.getParent());
		if (!Files.isDirectory(directory)) {
			Files.createDirectories(directory, ownerOnly(file, "rwx------"));
		}
		try {
			// SQLite gives its -wal and -shm files the permissions of this one.
			Files.createFile(file, ownerOnly(file, "rw-------"));
			ignoreInGit(directory, file);
		}
		catch (FileAlreadyExistsException ex) {
			if (!Files.isWritable(file)) {
				throw new AccessDeniedException(file.toString());
			}
		}
	}

	private static void ignoreInGit(Path directory, Path file) throws IOException {
		Path ignore = directory.resolve(".gitignore");
		if (Files.notExists(ignore)) {
			Files.writeString(ignore, "/.gitignore\n/" + file.getFileName() + "*\n");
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
