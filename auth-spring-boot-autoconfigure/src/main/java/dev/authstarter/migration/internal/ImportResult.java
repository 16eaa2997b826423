package dev.authstarter.migration.internal;

/**
 * What became of an entry.
 *
 * @param reason why it was skipped; it holds nothing of the entry's value
 */
record ImportResult(Status status, String reason) {

	static final ImportResult IMPORTED = new ImportResult(Status.IMPORTED, "");

	static final ImportResult ALREADY_IMPORTED = new ImportResult(Status.ALREADY_IMPORTED, "");

	/** Somebody may miss it. */
	static ImportResult rejected(String reason) {
		return new ImportResult(Status.REJECTED, reason);
	}

	/** Nobody will miss it. */
	static ImportResult ignored(String reason) {
		return new ImportResult(Status.IGNORED, reason);
	}

	enum Status {

		IMPORTED, ALREADY_IMPORTED, IGNORED, REJECTED

	}

}
