create table if not exists account (
	id varchar(36) primary key,
	name varchar(80) not null,
	email varchar(254) unique,
	admin boolean not null
);

create table if not exists sign_in_method (
	provider varchar(64),
	subject varchar(512),
	-- Null once its owner has unlinked it.
	account_id varchar(36) references account,
	primary key (provider, subject)
);

-- The address that the method proved when it was linked, if any.
alter table sign_in_method add column if not exists email varchar(254);

-- Lets an unlinked method be deleted with its former account.
alter table sign_in_method add column if not exists unlinked_from varchar(36);
