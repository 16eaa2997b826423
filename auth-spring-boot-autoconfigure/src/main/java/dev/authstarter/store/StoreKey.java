package dev.authstarter.store;

import java.util.regex.Pattern;

import org.springframework.util.Assert;

/**
 * Names an entry. Kind and owner together say where it lives (a range of the primary key,
 * a Redis Cluster slot), which is what makes listing by owner cheap. Each part is at most
 * 64 ASCII letters, digits, {@code _} or {@code -}, so none needs escaping.
 *
 * @param kind what the entry is, such as {@code session}
 * @param owner whose it is; usually a hash
 * @param name which of the owner's entries; empty where there is only one
 */
public record StoreKey(String kind, String owner, String name) {

	private static final Pattern PART = Pattern.compile("[\\w-]{0,64}");

	/** Checks the parts. */
	public StoreKey {
		Assert.isTrue(!kind.isEmpty() && !owner.isEmpty(), "A store key needs a kind and an owner");
		Assert.isTrue(PART.matcher(kind).matches() && PART.matcher(owner).matches() && PART.matcher(name).matches(),
				"Each part of a store key is at most 64 letters, digits, '_' or '-'");
	}

	/** The key of an owner's only entry of this kind. */
	public static StoreKey of(String kind, String owner) {
		return new StoreKey(kind, owner, "");
	}

}
