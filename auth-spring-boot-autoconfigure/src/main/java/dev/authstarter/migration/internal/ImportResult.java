package dev.authstarter.migration.internal;

/**
 * The result of importing one entry.
 *
 * @param reason why it was skipped, without any part of the entry's value
 */
record ImportResult(Status status, String reason) {

	static final ImportResult IMPORTED = new ImportResult(Status.IMPORTED, "");

	static final ImportResult ALREADY_IMPORTED = new ImportResult(Status.ALREADY_IMPORTED, "");

	/** Skipped with a warning, since a user may be affected. */
	static ImportResult rejected(String reason) {
		return new ImportResult(Status.REJECTED, reason);
	}

	/** Skipped because it is no longer needed. */
	static ImportResult ignored(String reason) {
		return new ImportResult(Status.IGNORED, reason);
	}

	enum Status {

		IMPORTED, ALREADY_IMPORTED, IGNORED, REJECTED

	}

}
