package dev.authstarter.session.internal.block;

import java.util.LinkedHashMap;
import java.util.Map;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.account.AccountData;

/** Exports an account's block, and keeps it in force when the account is deleted. */
public final class BlockAccountData implements AccountData {

	private final AccountBlockService blocks;

	public BlockAccountData(AccountBlockService blocks) {
		this.blocks = blocks;
	}

	@Override
	public void delete(String subject) {
		this.blocks.retainAfterDeletion(subject);
	}

	@Override
	public Map<String, ?> export(String subject) {
		return this.blocks.find(subject).map((block) -> Map.of("block", toJson(block))).orElse(Map.of());
	}

	private static Map<String, Object> toJson(AccountBlock block) {
		Map<String, Object> json = new LinkedHashMap<>();
		block.reason().ifPresent((reason) -> json.put("reason", reason));
		json.put("since", block.since());
		block.until().ifPresent((until) -> json.put("until", until));
		return json;
	}

}
