package dev.authstarter.signin.internal.account;

import java.util.List;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountDataBeans;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;

/**
 * Deletes an account, so that no sign-in under way can bring any of it back.
 * <p>
 * A deletion adds its markers and then revokes and deletes a second time. A sign-in
 * stores its session and then looks for a marker. So either the deletion finds what the
 * sign-in has stored, or the sign-in finds the marker and removes it itself.
 */
public final class AccountDeleter {

	private final DefaultAccountResolver accounts;

	private final AccountIndex index;

	private final AccountDataBeans beans;

	private final DeletionMarkers markers;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	AccountDeleter(DefaultAccountResolver accounts, AccountIndex index, AccountDataBeans beans, DeletionMarkers markers,
			SessionRepository sessions, SessionRevoker revoker) {
		this.accounts = accounts;
		this.index = index;
		this.beans = beans;
		this.markers = markers;
		this.sessions = sessions;
		this.revoker = revoker;
	}

	/**
	 * Only the second revocation calls {@link SessionHook#afterRevokeAll}, whose
	 * implementations remove indexes that the deletion still needs. It also ends the
	 * sessions in which the subject impersonates another.
	 */
	void delete(String subject, List<String> moreAddresses) {
		ResolvedAccount account = this.accounts.resolve(subject, moreAddresses);
		List<String> subjects = account.subjects();
		this.beans.all().forEach((bean) -> subjects.forEach(bean::beforeDelete));
		this.index.addSessionsOf(subject);
		BestEffort.forEach(subjects, (each) -> this.revoker.revokeOthers(each, null, (row) -> true));
		deleteData(this.beans.all(), account);
		this.markers.add(subjects);
		BestEffort.forEach(subjects,
				(each) -> this.revoker.revokeByOriginalSubject(each, SessionRevokedEvent.Reason.REVOKED));
		deleteData(this.beans.builtIn(), account);
		// The given subject goes last, since a retry finds the others through it.
		subjects.stream().skip(1).forEach(this.index::remove);
		this.index.remove(subject);
	}

	/**
	 * Stops at the first failure, so that MFA factors are never deleted while the
	 * password that they protect is still there.
	 */
	private void deleteData(List<AccountData> data, ResolvedAccount account) {
		List<String> unshared = account.addresses()
			.stream()
			.filter((address) -> account.subjects().containsAll(this.accounts.findSubjectsByAddress(address)))
			.toList();
		for (AccountData bean : data) {
			account.subjects().forEach(bean::delete);
			unshared.forEach(bean::deleteAddress);
		}
	}

	/**
	 * What a sign-in reads before its handler runs, to pass to {@link #wasDeletedSince}.
	 */
	public long latestDeletion() {
		return this.markers.latest();
	}

	public boolean wasDeletedSince(long deletion, String subject) {
		return this.markers.latestOf(subject) > deletion;
	}

	/**
	 * Removes what a failed sign-in has stored for a recently deleted subject, unless the
	 * account exists again.
	 */
	public void cleanUpAfterSignIn(String subject) {
		if (this.markers.latestOf(subject) == 0) {
			return;
		}
		ResolvedAccount account = this.accounts.resolve(subject);
		if (account.identities().isEmpty()
				&& account.subjects().stream().noneMatch(this.sessions::existsByOriginalSubject)) {
			this.beans.builtIn().forEach((bean) -> bean.delete(subject));
		}
	}

}
